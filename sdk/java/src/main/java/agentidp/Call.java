package agentidp;

import agentidp.model.Page;
import com.fasterxml.jackson.databind.JavaType;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One request, and the type of its answer. */
final class Call<T> {
  final JavaType answer;
  boolean isPublic;
  boolean isRepeatable;
  Duration timeout;
  /** Set once no one waits for the answer. */
  volatile boolean isOver;
  private final String method;
  private final String[] path;
  private String base;
  private Map<String, ?> query = Map.of();
  private Map<String, ?> body;
  private boolean isForm;

  private Call(String method, JavaType answer, String[] path) {
    this.method = method;
    this.answer = answer;
    this.path = path;
    this.isRepeatable = method.equals("GET");
  }

  static <T> Call<T> of(String method, Class<T> answer, String... path) {
    return new Call<>(method, Wire.JSON.constructType(answer), path);
  }

  static <T> Call<Page<T>> pageOf(Class<T> item, String... path) {
    return new Call<>("GET", Wire.JSON.getTypeFactory().constructParametricType(Page.class, item), path);
  }

  /** For a path that is not under the API. */
  Call<T> under(String address) {
    base = address;
    return this;
  }

  Call<T> query(Map<String, ?> fields) {
    query = fields;
    return this;
  }

  Call<T> json(Map<String, ?> fields) {
    body = fields;
    return this;
  }

  Call<T> form(Map<String, ?> fields) {
    isForm = true;
    return json(fields);
  }

  Call<T> withoutToken() {
    isPublic = true;
    return this;
  }

  /** For a POST that does no harm if it is done twice. */
  Call<T> repeatable() {
    isRepeatable = true;
    return this;
  }

  Call<T> timeout(Duration longest) {
    timeout = longest;
    return this;
  }

  /** So that a caller who has given up causes no further attempt. */
  CompletableFuture<T> endingWith(CompletableFuture<T> result) {
    result.whenComplete((value, thrown) -> isOver = true);
    return result;
  }

  HttpRequest.Builder request(String api) {
    StringBuilder address = new StringBuilder(base == null ? api : base);
    for (String part : path) {
      // URL parsers resolve dots, which would lead to another route.
      if (part == null || part.matches("\\.{0,2}")) {
        throw AgentIdPException.invalidArgument("An id must be text other than dots");
      }
      address.append('/').append(Wire.escape(part));
    }
    String search = Wire.form(query);
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + (search.isEmpty() ? "" : "?" + search)));
    if (body == null) {
      return request.method(method, HttpRequest.BodyPublishers.noBody());
    }
    return request
        .header("Content-Type", isForm ? "application/x-www-form-urlencoded" : "application/json")
        .method(method, HttpRequest.BodyPublishers.ofString(isForm ? Wire.form(body) : Wire.json(body)));
  }
}
