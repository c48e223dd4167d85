package agentidp;

import agentidp.model.AccessToken;
import agentidp.model.Secret;
import agentidp.model.TokenResponse;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Logs in, keeps the tokens, and presents them. */
final class Session {
  private final Transport transport;
  private final String loginBase;
  private final String clientId;
  private final Secret secret;
  private final List<String> defaultScopes;
  private final Map<List<String>, CachedToken> cache = new ConcurrentHashMap<>();

  Session(Transport transport, String loginBase, String clientId, Secret secret, List<String> defaultScopes) {
    this.transport = transport;
    this.loginBase = loginBase;
    this.clientId = clientId;
    this.secret = secret;
    this.defaultScopes = defaultScopes;
  }

  <T> CompletableFuture<T> call(Call<T> call) {
    return call.endingWith(call.isPublic ? transport.send(call, null) : sendWithToken(call, false));
  }

  private <T> CompletableFuture<T> sendWithToken(Call<T> call, boolean isSecondTry) {
    return token(null, null)
        .thenApply(AccessToken::token)
        .thenCompose(token -> transport.send(call, token).exceptionallyCompose(thrown -> {
          AgentIdPException error = Futures.failureOf(thrown);
          if (isSecondTry || !error.code().equals("UNAUTHORIZED")) {
            throw error;
          }
          forget(token);
          return sendWithToken(call, true);
        }));
  }

  CompletableFuture<AccessToken> token(String resource, List<String> asked) {
    return Futures.start(() -> {
      List<String> scopes = asked == null ? defaultScopes : asked;
      Map<String, String> grant = Map.of("grant_type", "client_credentials");
      return cache
          .computeIfAbsent(Arrays.asList(resource, join(scopes)), key -> new CachedToken())
          .get(() -> requestToken(grant, resource, scopes, true));
    });
  }

  CompletableFuture<TokenResponse> requestToken(
      Map<String, String> grant, String resource, List<String> scopes, boolean isRepeatable) {
    Call<TokenResponse> call = Call.of("POST", TokenResponse.class, "token").under(loginBase);
    return call.endingWith(Futures.start(() -> {
      if (clientId == null) {
        throw AgentIdPException.invalidArgument("This call needs a client id and a secret");
      }
      Map<String, String> form = new HashMap<>(grant);
      form.put("resource", resource);
      form.put("scope", join(scopes));
      form.put("client_id", clientId);
      form.put("client_secret", secret.value());
      call.form(form);
      return transport.send(isRepeatable ? call.repeatable() : call, null);
    }));
  }

  void forget(Secret token) {
    cache.values().forEach(cached -> cached.forget(token));
  }

  void clear() {
    cache.clear();
  }

  private static String join(List<String> scopes) {
    // The server reads no scope as all of them, which is not what an empty list means.
    if (scopes != null && String.join("", scopes).isBlank()) {
      throw AgentIdPException.invalidArgument("The list of scopes must not be empty");
    }
    return scopes == null ? null : String.join(" ", new TreeSet<>(scopes));
  }
}
