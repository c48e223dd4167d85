import agentidp.*;
import agentidp.model.*;
import com.fasterxml.jackson.databind.*;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.Function;

/** Runs the operations that driver.ts describes, by the blocking methods or, given "async", by the others. */
public class Driver {
  static boolean isAsync;
  static CompletableFuture<AccessToken> waiter;

  static NewAgent agent(String email, String version) {
    return new NewAgent(email, "screener", version, List.of("cv:read"), "a&b team", "staging")
        .name("Zoë 請求")
        .metadata(Map.of("a_b", List.of(1)))
        .isPublic(true);
  }

  static Object done(Runnable work) {
    work.run();
    return null;
  }

  static <T> Object collect(Listing<T> listing, Function<T, Object> change) {
    List<Object> all = new ArrayList<>();
    if (isAsync) {
      return listing.forEachAsync(item -> all.add(change.apply(item))).thenApply(ended -> all);
    }
    listing.forEach(item -> all.add(change.apply(item)));
    return all;
  }

  static Object giveUp(AgentIdPClient c) throws Exception {
    NewAgent agent = agent("late@example.com", "1.0.0");
    if (isAsync) {
      CompletableFuture<Agent> change = c.agents().registerAsync(agent);
      waiter = c.tokens().getAsync(null);
      Thread.sleep(200);
      return done(() -> change.cancel(true));
    }
    waiter = c.tokens().getAsync(null);
    CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(Thread.currentThread()::interrupt);
    return c.agents().register(agent);
  }

  /** Cancels at the third item, which is on the second page, and gives the number that the action got. */
  static int stopEarly(AgentIdPClient c, String text) throws Exception {
    CompletableFuture<Future<Void>> all = new CompletableFuture<>();
    Semaphore items = new Semaphore(0);
    all.complete(c.marketplace().all(new MarketplaceQuery().q(text).limit(2)).forEachAsync(item -> {
      items.release();
      if (items.availablePermits() == 3) {
        all.join().cancel(true);
      }
    }));
    try {
      all.get().get();
    } catch (CancellationException expected) {
      Thread.sleep(200);
    }
    return items.availablePermits();
  }

  static Object run(AgentIdPClient c, String name, String[] a) throws Exception {
    return switch (name) {
      case "client" -> c.toString();
      case "clear" -> done(c::clearTokenCache);
      case "suspendAll" -> collect(
          c.agents().all(new AgentQuery().owner(a[0]).status("active").limit(2)),
          agent -> c.agents().update(agent.agentId(), new AgentChanges().status("suspended")));
      case "allCredentials" -> collect(c.credentials().all(a[0], new CredentialQuery().limit(1)), item -> item);
      case "allEvents" -> collect(c.audit().all(new AuditQuery().action(a[0]).limit(2)), item -> item);
      case "eventsAfter" -> collect(c.audit().all(new AuditQuery().action(a[0]).after(0).limit(2).offset(1)), item -> item);
      case "giveUp" -> giveUp(c);
      case "waiter" -> waiter;
      case "stopEarly" -> stopEarly(c, a[0]);
      case "searchAll" -> collect(c.marketplace().all(new MarketplaceQuery().q(a[0]).limit(1)), item -> item);
      case "register" -> isAsync ? c.agents().registerAsync(agent(a[0], a[1])) : c.agents().register(agent(a[0], a[1]));
      case "list" -> isAsync
          ? c.agents().listAsync(new AgentQuery().owner(a[0]).limit(2).page(2))
          : c.agents().list(new AgentQuery().owner(a[0]).limit(2).page(2));
      case "get" -> isAsync ? c.agents().getAsync(a[0]) : c.agents().get(a[0]);
      case "strip" -> isAsync
          ? c.agents().updateAsync(a[0], new AgentChanges().name(null).scopes(List.of()).isPublic(false))
          : c.agents().update(a[0], new AgentChanges().name(null).scopes(List.of()).isPublic(false));
      case "suspendMany" -> isAsync
          ? c.agents().suspendManyAsync(new AgentSelection().agentIds(List.of(a)))
          : c.agents().suspendMany(new AgentSelection().agentIds(List.of(a)));
      case "limit" -> {
        var changes = new AgentChanges().limits(Map.of("maxCallsPerDay", 5)).acceptsDelegationFrom(List.of());
        yield isAsync ? c.agents().updateAsync(a[0], changes) : c.agents().update(a[0], changes);
      }
      case "decommission" -> isAsync ? c.agents().decommissionAsync(a[0]) : done(() -> c.agents().decommission(a[0]));
      case "generate" -> isAsync
          ? c.credentials().generateAsync(a[0], new NewCredential().expiresAt(a[1]))
          : c.credentials().generate(a[0], new NewCredential().expiresAt(a[1]));
      case "credentials" -> isAsync
          ? c.credentials().listAsync(a[0], new CredentialQuery().status("active"))
          : c.credentials().list(a[0], new CredentialQuery().status("active"));
      case "rotate" -> isAsync
          ? c.credentials().rotateAsync(a[0], a[1], new Rotation().expiresAt(null), true)
          : c.credentials().rotate(a[0], a[1], new Rotation().expiresAt(null), true);
      case "revokeCredential" -> isAsync
          ? c.credentials().revokeAsync(a[0], a[1], true)
          : done(() -> c.credentials().revoke(a[0], a[1], true));
      case "token" -> isAsync ? c.tokens().getAsync(null) : c.tokens().get(null);
      case "tokenFor" -> isAsync
          ? c.tokens().getAsync(a[0], List.of(a).subList(1, a.length))
          : c.tokens().get(a[0], List.of(a).subList(1, a.length));
      case "introspect" -> isAsync
          ? c.tokens().introspectAsync(new Secret(a[0]))
          : c.tokens().introspect(new Secret(a[0]));
      case "revoke" -> isAsync
          ? c.tokens().revokeAsync(new Secret(a[0]))
          : done(() -> c.tokens().revoke(new Secret(a[0])));
      case "firstEvents" -> isAsync
          ? c.audit().queryAsync(new AuditQuery().after(0).limit(2))
          : c.audit().query(new AuditQuery().after(0).limit(2));
      case "event" -> isAsync ? c.audit().getAsync(a[0]) : c.audit().get(a[0]);
      case "verifyAudit" -> isAsync
          ? c.audit().verifyAsync(new DateRange().fromDate(a[0]))
          : c.audit().verify(new DateRange().fromDate(a[0]));
      case "delegate" -> isAsync
          ? c.delegations().delegateAsync(new NewDelegation(a[0], a[1]).expiresAt(a[2]))
          : c.delegations().delegate(new NewDelegation(a[0], a[1]).expiresAt(a[2]));
      case "verifyDelegation" -> isAsync
          ? c.delegations().verifyAsync(new Secret(a[0]))
          : c.delegations().verify(new Secret(a[0]));
      case "revokeDelegation" -> isAsync ? c.delegations().revokeAsync(a[0]) : done(() -> c.delegations().revoke(a[0]));
      case "exchange" -> isAsync
          ? c.delegations().exchangeAsync(new Secret(a[0]), null, List.of(a[1]))
          : c.delegations().exchange(new Secret(a[0]), null, List.of(a[1]));
      case "search" -> isAsync
          ? c.marketplace().searchAsync(new MarketplaceQuery().q(a[0]))
          : c.marketplace().search(new MarketplaceQuery().q(a[0]));
      default -> throw new IllegalArgumentException(name);
    };
  }

  static Map<String, Object> outcome(Callable<Object> work) throws Exception {
    try {
      Object value = work.call();
      value = value instanceof CompletableFuture<?> future ? future.get() : value;
      Map<String, Object> outcome = new HashMap<>(Map.of("printed", String.valueOf(value)));
      outcome.put("value", value instanceof AccessToken token ? token.token() : value);
      return outcome;
    } catch (AgentIdPException | ExecutionException thrown) {
      AgentIdPException error = (AgentIdPException) (thrown instanceof ExecutionException ? thrown.getCause() : thrown);
      StringWriter printed = new StringWriter();
      error.printStackTrace(new PrintWriter(printed));
      var facts = Map.of(
          "code", error.code(), "message", error.getMessage(), "status", error.httpStatus(), "details", error.details());
      return Map.of("error", facts, "printed", printed.toString());
    }
  }

  static AgentIdPClient.Builder builder() {
    String issuer = System.getenv("LOG_IN_AT");
    return issuer == null ? AgentIdPClient.fromEnv() : AgentIdPClient.fromEnv().organizationIssuer(issuer);
  }

  public static void main(String[] arguments) throws Exception {
    isAsync = arguments[0].equals("async");
    ObjectMapper json =
        JsonMapper.builder().findAndAddModules().disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS).build();
    PrintStream output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    var built = outcome(() -> builder()
        .timeout(Duration.ofMillis(Long.parseLong(arguments[1])))
        .retries(Integer.parseInt(System.getenv("RETRIES")), Duration.ofMillis(1500))
        .build());
    if (!(built.get("value") instanceof AgentIdPClient client)) {
      output.println(json.writeValueAsString(List.of(built)));
      return;
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String text; (text = input.readLine()) != null; ) {
      String[] line = json.readValue(text, String[].class);
      Callable<Object> work = () -> outcome(() -> run(client, line[1], Arrays.copyOfRange(line, 2, line.length)));
      List<Object> outcomes = new ArrayList<>();
      for (Future<Object> each : threads.invokeAll(Collections.nCopies(Integer.parseInt(line[0]), work))) {
        outcomes.add(each.get());
      }
      output.println(json.writeValueAsString(outcomes));
    }
    threads.shutdown();
  }
}
