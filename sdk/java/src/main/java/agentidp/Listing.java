package agentidp;

import agentidp.model.Fields;
import agentidp.model.Page;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/** Every item of a list, each once, also while the list changes. Pages are read as they are needed. */
public final class Listing<T> implements Iterable<T> {
  private final Map<String, Object> query;
  private final Function<T, String> idOf;
  /** Null unless the list goes by sequence number: with {@code after}, the server stops counting at 10,000. */
  private final Function<T, Long> sequenceOf;
  private final Function<Map<String, Object>, CompletableFuture<Page<T>>> read;

  Listing(Fields query, Function<T, String> idOf, Function<Map<String, Object>, CompletableFuture<Page<T>>> read) {
    this(query, idOf, null, read);
  }

  Listing(
      Fields query,
      Function<T, String> idOf,
      Function<T, Long> sequenceOf,
      Function<Map<String, Object>, CompletableFuture<Page<T>>> read) {
    this.query = query.toMap();
    this.query.putIfAbsent("limit", 100);
    this.idOf = idOf;
    this.sequenceOf = this.query.containsKey("after") ? sequenceOf : null;
    this.read = read;
  }

  @Override
  public Iterator<T> iterator() {
    Cursor cursor = new Cursor();
    return new Iterator<>() {
      private Iterator<T> items = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!items.hasNext() && cursor.hasMore()) {
          items = Futures.await(cursor.advance()).iterator();
        }
        return items.hasNext();
      }

      @Override
      public T next() {
        hasNext();
        return items.next();
      }
    };
  }

  /** Completes once the action has had every item. Cancel it to stop early. */
  public CompletableFuture<Void> forEachAsync(Consumer<? super T> action) {
    CompletableFuture<Void> ended = new CompletableFuture<>();
    return Futures.tied(ended, drain(new Cursor(), action, ended));
  }

  private CompletableFuture<Void> drain(Cursor cursor, Consumer<? super T> action, CompletableFuture<Void> ended) {
    return cursor.advance().thenComposeAsync(items -> {
      for (Iterator<T> each = items.iterator(); each.hasNext() && !ended.isDone(); ) {
        action.accept(each.next());
      }
      return cursor.hasMore() && !ended.isDone()
          ? drain(cursor, action, ended)
          : CompletableFuture.completedFuture(null);
    });
  }

  private final class Cursor {
    private final Set<String> seen = new HashSet<>();
    private Page<T> last;

    boolean hasMore() {
      return last == null
          || (last.data().size() >= last.limit() && (sequenceOf != null || last.page() * last.limit() < last.total()));
    }

    CompletableFuture<List<T>> advance() {
      return readNext().thenApply(page -> {
        last = page;
        return page.data().stream().filter(item -> sequenceOf != null || seen.add(idOf.apply(item))).toList();
      });
    }

    private CompletableFuture<Page<T>> readNext() {
      if (last == null) {
        return read.apply(query);
      }
      return sequenceOf == null
          ? readPage(last.page() + 1)
          : readWith(
              Map.of("page", 1, "offset", 0, "after", sequenceOf.apply(last.data().get(last.data().size() - 1))));
    }

    private CompletableFuture<Page<T>> readPage(long page) {
      return readWith(Map.of("page", page)).thenCompose(next -> {
        // Items that have left the list pull unseen ones onto earlier pages.
        long earlier = Math.max(1, last.page() + 1 + Math.floorDiv(next.total() - last.total(), last.limit()));
        return earlier < page ? readPage(earlier) : CompletableFuture.completedFuture(next);
      });
    }

    private CompletableFuture<Page<T>> readWith(Map<String, Object> changes) {
      Map<String, Object> changed = new HashMap<>(query);
      changed.putAll(changes);
      return read.apply(changed);
    }
  }
}
