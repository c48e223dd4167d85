package agentidp;

import agentidp.model.Secret;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Sends calls, with a time limit and retries. */
record Transport(String base, HttpClient http, Duration timeout, int maxRetries, Duration maxRetryWait) {
  private static final Set<Integer> FAULTS = Set.of(502, 503, 504);

  <T> CompletableFuture<T> send(Call<T> call, Secret token) {
    return send(call, token, 0, maxRetryWait.toMillis());
  }

  private <T> CompletableFuture<T> send(Call<T> call, Secret token, int retries, long waitLeft) {
    return Futures.start(() -> attempt(call, token))
        .exceptionallyCompose(
            thrown -> {
              AgentIdPException error = Futures.failureOf(thrown);
              // A 429 was refused before it did anything. After any other failure, the call may have taken effect.
              boolean isFault = error.code().equals("NETWORK_ERROR") || FAULTS.contains(error.httpStatus());
              boolean mayRepeat = error.httpStatus() == 429 || (isFault && call.isRepeatable);
              long backoff = (long) (100 * Math.pow(2, retries) * (1 + Math.random()));
              long pause = error.retryAfter().map(Duration::toMillis).orElse(backoff);
              if (!mayRepeat || retries >= maxRetries || pause > waitLeft) {
                throw error;
              }
              return new CompletableFuture<Void>()
                  .completeOnTimeout(null, pause, TimeUnit.MILLISECONDS)
                  .thenComposeAsync(waited -> send(call, token, retries + 1, waitLeft - pause));
            });
  }

  private <T> CompletableFuture<T> attempt(Call<T> call, Secret token) {
    if (call.isOver) {
      throw new AgentIdPException("ABORTED", "The call was cancelled", null);
    }
    HttpRequest.Builder request = call.request(base);
    if (token != null) {
      request.header("Authorization", "Bearer " + token.value());
    }
    CompletableFuture<HttpResponse<String>> sent = http.sendAsync(request.build(), LimitedBody::new);
    // A request's own timeout stops at the headers.
    return sent.copy()
        .orTimeout((call.timeout == null ? timeout : call.timeout).toMillis(), TimeUnit.MILLISECONDS)
        .whenCompleteAsync((response, thrown) -> sent.cancel(true))
        .thenApply(response -> Wire.read(response, call.answer));
  }
}
