package agentidp;

import agentidp.model.Agent;
import agentidp.model.AgentChanges;
import agentidp.model.AgentQuery;
import agentidp.model.AgentSelection;
import agentidp.model.BulkSuspension;
import agentidp.model.NewAgent;
import agentidp.model.Page;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Registers, changes and ends agents. */
public final class Agents {
  private final Session session;

  Agents(Session session) {
    this.session = session;
  }

  public Agent register(NewAgent agent) {
    return Futures.await(registerAsync(agent));
  }

  public CompletableFuture<Agent> registerAsync(NewAgent agent) {
    return session.call(Call.of("POST", Agent.class, "agents").json(agent.toMap()));
  }

  /** One page, newest first. */
  public Page<Agent> list(AgentQuery query) {
    return Futures.await(listAsync(query));
  }

  public CompletableFuture<Page<Agent>> listAsync(AgentQuery query) {
    return page(query.toMap());
  }

  public Listing<Agent> all(AgentQuery query) {
    return new Listing<>(query, Agent::agentId, this::page);
  }

  public Agent get(String agentId) {
    return Futures.await(getAsync(agentId));
  }

  public CompletableFuture<Agent> getAsync(String agentId) {
    return session.call(Call.of("GET", Agent.class, "agents", agentId));
  }

  public Agent update(String agentId, AgentChanges changes) {
    return Futures.await(updateAsync(agentId, changes));
  }

  public CompletableFuture<Agent> updateAsync(String agentId, AgentChanges changes) {
    return session.call(Call.of("PATCH", Agent.class, "agents", agentId).json(changes.toMap()));
  }

  /** By ids, by owner or by environment. It needs org:admin, and never suspends the caller. */
  public BulkSuspension suspendMany(AgentSelection selection) {
    return Futures.await(suspendManyAsync(selection));
  }

  public CompletableFuture<BulkSuspension> suspendManyAsync(AgentSelection selection) {
    return session.call(Call.of("POST", BulkSuspension.class, "agents", "suspend").json(selection.toMap()));
  }

  /** For good. */
  public void decommission(String agentId) {
    Futures.await(decommissionAsync(agentId));
  }

  public CompletableFuture<Void> decommissionAsync(String agentId) {
    return session.call(Call.of("DELETE", Void.class, "agents", agentId));
  }

  private CompletableFuture<Page<Agent>> page(Map<String, Object> query) {
    return session.call(Call.pageOf(Agent.class, "agents").query(query));
  }
}
