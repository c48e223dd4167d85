package agentidp.authz_test

import data.agentidp.authz

agent(scopes) := {"type": "agent", "agentId": "a", "scopes": scopes, "delegated": false}

owned_by(agent_id) := {"target": {"scopes": []}, "owners": {"agents": [agent_id], "tokens": []}}

decide(method, route, caller, facts) := result if {
	result := authz.decision with input as object.union({"method": method, "route": route, "caller": caller}, facts)
}

test_an_unlisted_route_is_denied_to_everyone if {
	every caller in [agent(["org:admin"]), {"type": "operator"}] {
		decide("GET", "/api/v1/unlisted", caller, {}).reason == "No rule allows this route"
	}
}

test_an_empty_input_is_denied if {
	result := authz.decision with input as {}
	result.allow == false
}

test_a_missing_scope_is_named if {
	decide("GET", "/api/v1/agents", agent(["agents:read"]), {}).allow
	decide("GET", "/api/v1/agents", agent(["audit:read"]), {}).reason == "This route needs the scope agents:read"
}

test_operator_and_agents_keep_to_their_routes if {
	decide("GET", "/api/v1/organizations", {"type": "operator"}, {}).allow
	decide("GET", "/api/v1/organizations", agent(["org:admin"]), {}).allow == false
	decide("GET", "/api/v1/agents", {"type": "operator", "scopes": ["agents:read"]}, {}).allow == false
	decide("POST", "/api/v1/token/revoke", {"type": "operator"}, {}).allow == false
}

test_a_caller_gives_only_what_it_holds if {
	decide("POST", "/api/v1/agents", agent(["agents:write"]), {"grants": ["agents:write"]}).allow
	refused := decide("POST", "/api/v1/agents", agent(["agents:write"]), {"grants": ["agents:write", "audit:read"]})
	refused.reason == "The caller cannot give scopes that it lacks: audit:read"
	decide("POST", "/api/v1/agents", agent(["agents:write", "org:admin"]), {"grants": ["audit:read"]}).allow
}

test_a_caller_changes_no_stronger_agent if {
	stronger := {"target": {"scopes": ["audit:read"]}}
	decide("PATCH", "/api/v1/agents/{id}", agent(["agents:write"]), stronger).allow == false
	decide("PATCH", "/api/v1/agents/{id}", agent(["agents:write", "audit:read"]), stronger).allow
	decide("PATCH", "/api/v1/agents/{id}", agent(["agents:write", "org:admin"]), stronger).allow
}

test_credentials_of_another_agent_need_org_admin if {
	route := "/api/v1/agents/{id}/credentials"
	decide("POST", route, agent(["agents:write"]), owned_by("a")).allow
	decide("POST", route, agent(["agents:write"]), owned_by("b")).code == "FORBIDDEN"
	decide("POST", route, agent(["org:admin"]), owned_by("b")).allow
}

test_a_delegated_token_owns_only_what_derives_from_it if {
	delegated := object.union(agent(["agents:read"]), {"delegated": true, "jti": "t"})
	decide("GET", "/api/v1/agents/{id}/credentials", delegated, owned_by("a")).code == "FORBIDDEN"
	decide("POST", "/api/v1/token/revoke", delegated, owned_by("a")).code == "FORBIDDEN"
	decide("POST", "/api/v1/token/revoke", delegated, {"owners": {"agents": [], "tokens": ["t"]}}).allow
}

test_a_delegation_is_verified_by_its_delegatee_or_a_reader if {
	route := "/api/v1/oauth2/token/verify-delegation"
	decide("POST", route, agent([]), owned_by("a")).allow
	decide("POST", route, agent([]), owned_by("b")).reason == "This route needs the scope tokens:read"
	decide("POST", route, agent(["tokens:read"]), owned_by("b")).allow
}

test_a_delegated_token_changes_no_identity if {
	delegated := object.union(agent(["agents:read", "agents:write"]), {"delegated": true})
	decide("GET", "/api/v1/agents", delegated, {}).allow
	every name, rule in data.routes {
		not_a_way_in(name, rule, delegated)
	}
}

not_a_way_in(name, _, _) if not regex.match(`^(POST|PATCH|PUT|DELETE) /api/v1/agents`, name)

not_a_way_in(name, rule, caller) if {
	rule.changesIdentity
	[method, route] := split(name, " ")
	decide(method, route, caller, {}).allow == false
}

# No delegated token holds org:admin.
not_a_way_in(_, rule, _) if rule.anyOf == ["org:admin"]

delegated(scopes) := object.union(agent(scopes), {"delegated": true, "jti": "t"})

test_the_first_question_leaves_ownership_to_the_second if {
	decide("POST", "/api/v1/oauth2/token/verify-delegation", agent([]), {}).allow
	decide("POST", "/api/v1/token/revoke", agent([]), {}).allow
	decide("GET", "/api/v1/access-requests/{id}", agent(["access:request"]), {}).allow
}

test_a_request_is_for_its_owner_and_its_overseers if {
	route := "/api/v1/access-requests/{id}"
	decide("GET", route, agent(["access:request"]), owned_by("a")).allow
	decide("GET", route, agent(["access:approve"]), owned_by("b")).allow
	decide("GET", route, agent(["access:request"]), owned_by("b")).code == "FORBIDDEN"
}

test_only_approving_is_closed_to_those_who_asked if {
	approver := agent(["access:approve"])
	decide("POST", "/api/v1/access-requests/{id}/approve", approver, {"requesters": ["b"]}).allow
	decide("POST", "/api/v1/access-requests/{id}/approve", approver, {"requesters": ["b", "a"]}).code == "FORBIDDEN"
	decide("POST", "/api/v1/access-requests/{id}/deny", approver, {"requesters": ["a"]}).allow
}

test_reading_needs_none_of_the_targets_scopes if {
	facts := object.union(owned_by("a"), {"target": {"scopes": ["audit:read"]}})
	decide("GET", "/api/v1/agents/{id}/credentials", agent(["agents:read"]), facts).allow
}

test_only_a_delegated_token_owns_by_its_id_and_none_is_an_admin if {
	facts := {"owners": {"agents": ["b"], "tokens": ["t"]}}
	decide("POST", "/api/v1/token/revoke", delegated([]), facts).allow
	decide("POST", "/api/v1/token/revoke", object.union(agent([]), {"jti": "t"}), facts).allow == false
	decide("POST", "/api/v1/token/revoke", delegated(["org:admin"]), owned_by("b")).allow == false
}

patch(scopes, facts) := decide("PATCH", "/api/v1/agents/{id}", agent(scopes), facts)

test_only_an_admin_undoes_an_admins_stop if {
	not patch(["agents:write"], {"undoes": "An admin suspended this agent"}).allow
	patch(["org:admin"], {"undoes": "An admin suspended this agent"}).allow
}

test_an_agents_fields_need_their_scopes if {
	patch(["agents:write"], {"fields": ["name", "limits"]}).reason == "Setting limits needs the scope org:admin"
	patch(["org:admin"], {"fields": ["status", "name"]}).reason == "Setting name needs the scope agents:write"
	patch(["org:admin"], {"fields": ["status", "limits", "acceptsDelegationFrom"]}).allow
}

person(role, scopes) := {"type": "person", "agentId": "person:p", "role": role, "scopes": scopes, "delegated": false}

test_a_persons_own_routes_are_closed_to_agents if {
	decide("GET", "/api/v1/me", person("member", []), {}).allow
	decide("GET", "/api/v1/me", agent(["org:admin"]), {}).reason == "This route is for people, and not for agents"
	not decide("GET", "/api/v1/agents", person("member", []), {}).allow
}

test_a_link_for_another_needs_an_admin if {
	route := "/api/v1/people/{id}/sign-in-link"
	decide("POST", route, person("member", []), owned_by("person:p")).allow
	decide("POST", route, person("approver", ["access:approve"]), owned_by("person:q")).code == "FORBIDDEN"
	decide("POST", route, agent(["org:admin"]), owned_by("person:q")).allow
	not decide("POST", route, agent(["agents:write"]), owned_by("person:q")).allow
}

test_an_auditor_reads_requests_and_decides_none if {
	auditor := person("auditor", ["agents:read", "audit:read"])
	decide("GET", "/api/v1/access-requests/{id}", auditor, owned_by("b")).allow
	not decide("GET", "/api/v1/access-requests/{id}", agent(["audit:read"]), owned_by("b")).allow
	not decide("POST", "/api/v1/access-requests/{id}/deny", auditor, {}).allow
}

test_a_person_neither_asks_for_a_secret_nor_approves_what_was_asked_for_them if {
	admin := person("admin", ["access:request", "access:approve", "org:admin"])
	not decide("POST", "/api/v1/access-requests", admin, {}).allow
	decide("POST", "/api/v1/access-requests/{id}/approve", admin, {"requesters": ["b"]}).allow
	not decide("POST", "/api/v1/access-requests/{id}/approve", admin, {"requesters": ["person:p", "b"]}).allow
}

test_a_client_learns_who_its_person_is_and_does_nothing_else if {
	client := {"type": "client", "scopes": ["openid", "files:read"]}
	decide("GET", "/api/v1/userinfo", client, {}).allow
	not decide("GET", "/api/v1/userinfo", {"type": "client", "scopes": ["files:read"]}, {}).allow
	every name, rule in data.routes {
		[method, route] := split(name, " ")
		decide(method, route, client, {}).allow == object.get(rule, "anyClient", false)
	}
}

test_only_a_session_makes_a_new_way_to_sign_in if {
	cli := person("admin", ["org:admin"])
	not decide("POST", "/api/v1/me/passkeys", cli, {}).allow
	decide("POST", "/api/v1/me/passkeys", object.union(cli, {"hasSession": true}), {}).allow
	not decide("POST", "/api/v1/people/{id}/sign-in-link", cli, {"needsSession": true}).allow
	decide("POST", "/api/v1/people/{id}/sign-in-link", cli, {"needsSession": false}).allow
}
