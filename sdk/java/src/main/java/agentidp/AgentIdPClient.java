package agentidp;

import agentidp.model.Secret;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The AgentIdP client. Make one, and share it between threads. */
public final class AgentIdPClient {
  private final Session session;

  private AgentIdPClient(Session session) {
    this.session = session;
  }

  public static Builder builder(String baseUrl) {
    return new Builder(baseUrl);
  }

  /** Reads AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and AGENTIDP_CLIENT_SECRET. */
  public static Builder fromEnv() {
    UnaryOperator<String> read = name -> System.getenv().getOrDefault(name, "").strip();
    List<String> missing =
        Stream.of("AGENTIDP_API_URL", "AGENTIDP_CLIENT_ID", "AGENTIDP_CLIENT_SECRET")
            .filter(name -> read.apply(name).isEmpty())
            .toList();
    if (!missing.isEmpty()) {
      throw AgentIdPException.invalidArgument("Missing from the environment: " + String.join(", ", missing));
    }
    return builder(read.apply("AGENTIDP_API_URL"))
        .login(read.apply("AGENTIDP_CLIENT_ID"), new Secret(read.apply("AGENTIDP_CLIENT_SECRET")));
  }

  public Agents agents() {
    return new Agents(session);
  }

  public Credentials credentials() {
    return new Credentials(session);
  }

  public Tokens tokens() {
    return new Tokens(session);
  }

  public Audit audit() {
    return new Audit(session);
  }

  public Delegations delegations() {
    return new Delegations(session);
  }

  public Marketplace marketplace() {
    return new Marketplace(session);
  }

  public void clearTokenCache() {
    session.clear();
  }

  /** Without a login, the client can only search the marketplace. */
  public static final class Builder {
    private static final String API = "/api/v1";
    private static final Pattern ORGANIZATION_ISSUER = Pattern.compile("(https?://[^@?#]+)(/o/[0-9a-f-]{36})/*");

    private final String root;
    private String issuerPath;
    private String clientId;
    private Secret secret;
    private List<String> scopes;
    private HttpClient http;
    private Duration timeout = Duration.ofSeconds(30);
    private int maxRetries = 2;
    private Duration maxRetryWait = Duration.ofSeconds(30);

    private Builder(String baseUrl) {
      URI parsed;
      try {
        parsed = new URI(String.valueOf(baseUrl).replaceAll("(/api/v1)?(?<!/)/*+$", ""));
      } catch (URISyntaxException error) {
        parsed = URI.create("");
      }
      if (!parsed.toString().matches("https?://[^@?#]+") || parsed.getHost() == null) {
        throw AgentIdPException.invalidArgument("The base URL must be http or https, without credentials or a query");
      }
      // An organization's issuer that is given as the base URL stands for both.
      Matcher parts = ORGANIZATION_ISSUER.matcher(parsed.toString());
      boolean isIssuer = parts.matches();
      root = isIssuer ? parts.group(1) : parsed.toString();
      issuerPath = isIssuer ? parts.group(2) : null;
    }

    /** Logs in at the organization's own issuer, in place of the shared one. Requests still go to the base URL. */
    public Builder organizationIssuer(String issuer) {
      Matcher parts = ORGANIZATION_ISSUER.matcher(String.valueOf(issuer));
      if (!parts.matches()) {
        throw AgentIdPException.invalidArgument(
            "The organization's issuer must be like https://id.example.com/o/{organizationId}");
      }
      if (issuerPath != null && !issuerPath.equals(parts.group(2))) {
        throw AgentIdPException.invalidArgument("The issuers of two different organizations were given");
      }
      issuerPath = parts.group(2);
      return this;
    }

    public Builder login(String clientId, Secret clientSecret) {
      if (clientId == null || clientSecret == null) {
        throw AgentIdPException.invalidArgument("The client id and the secret go together");
      }
      this.clientId = clientId;
      this.secret = clientSecret;
      return this;
    }

    /** What tokens ask for. The default is all that the agent is allowed. */
    public Builder scopes(List<String> scopes) {
      this.scopes = List.copyOf(scopes);
      return this;
    }

    /** For one attempt, the reading of its answer included. The default is 30 s. */
    public Builder timeout(Duration timeout) {
      this.timeout = timeout;
      return this;
    }

    /** A call's retries, and the time that it waits between them in all. The defaults are 2 and 30 s. */
    public Builder retries(int count, Duration longestWait) {
      this.maxRetries = count;
      this.maxRetryWait = longestWait;
      return this;
    }

    public Builder httpClient(HttpClient http) {
      // A redirect would take the secret in the body to wherever it points.
      if (http.followRedirects() != HttpClient.Redirect.NEVER) {
        throw AgentIdPException.invalidArgument("The HTTP client must not follow redirects");
      }
      this.http = http;
      return this;
    }

    public AgentIdPClient build() {
      // Without TLS, HTTP/2 starts with an upgrade that many servers and proxies refuse.
      HttpClient.Version version = root.startsWith("https:") ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1;
      HttpClient client = http == null ? HttpClient.newBuilder().version(version).build() : http;
      Transport transport = new Transport(root + API, client, timeout, maxRetries, maxRetryWait);
      String loginBase = root + (issuerPath == null ? API : issuerPath);
      return new AgentIdPClient(new Session(transport, loginBase, clientId, secret, scopes));
    }
  }
}
