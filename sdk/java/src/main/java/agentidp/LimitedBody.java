package agentidp;

import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;

/** Reads an answer as text, and stops as soon as it is too large. The JDK has this only from version 25. */
final class LimitedBody implements HttpResponse.BodySubscriber<String> {
  private static final int LARGEST_ANSWER = 32 << 20;

  private final CompletableFuture<String> text = new CompletableFuture<>();
  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private final int status;
  private Flow.Subscription subscription;

  LimitedBody(HttpResponse.ResponseInfo response) {
    status = response.statusCode();
  }

  @Override
  public CompletionStage<String> getBody() {
    return text;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    this.subscription = subscription;
    subscription.request(Long.MAX_VALUE);
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    for (ByteBuffer buffer : buffers) {
      if (buffer.remaining() > LARGEST_ANSWER - content.size()) {
        String problem = "The server answered " + status + " with more than 32 MiB";
        text.completeExceptionally(new AgentIdPException("UNEXPECTED_RESPONSE", problem, status, null, null, null));
        subscription.cancel();
        return;
      }
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      content.writeBytes(bytes);
    }
  }

  @Override
  public void onError(Throwable error) {
    text.completeExceptionally(error);
  }

  @Override
  public void onComplete() {
    text.complete(content.toString(StandardCharsets.UTF_8));
  }
}
