package agentidp.access_test

import data.agentidp.access

worker := {"agentId": "w", "agentType": "monitor", "deploymentEnv": "production", "owner": "ops", "capabilities": ["db"]}

lead := object.union(worker, {"agentId": "l", "deploymentEnv": "staging"})

decide(rules, agents) := result if {
	result := access.decision with input as {"rules": rules, "recordId": "r", "durationSeconds": 60, "agents": agents}
}

rule(effect, conditions) := object.union({"name": effect, "effect": effect}, conditions)

test_no_rule_needs_triage if {
	decide([], [worker]) == {"outcome": "triage", "reason": "No rule applies"}
}

test_rules_that_agree_decide if {
	every effect in ["approve", "deny", "review"] {
		decide([rule(effect, {}), rule(effect, {"owners": ["ops"]})], [worker]).outcome == effect
	}
}

test_rules_that_differ_need_triage if {
	decide([rule("deny", {}), rule("approve", {})], [worker]).reason == "Rules conflict: approve, deny"
}

test_each_condition_counts if {
	every condition, values in {
		"recordIds": [["r"], ["x"]],
		"agentIds": [["x", "w"], ["x"]],
		"agentTypes": [["monitor"], ["router"]],
		"deploymentEnvs": [["production"], ["staging"]],
		"owners": [["ops"], ["x"]],
		"capabilities": [["x", "db"], ["x"]],
		"minDurationSeconds": [60, 61],
		"maxDurationSeconds": [60, 59],
	} {
		decide([rule("approve", {condition: values[0]})], [worker]).outcome == "approve"
		decide([rule("approve", {condition: values[1]})], [worker]).outcome == "triage"
	}
}

test_every_agent_of_a_chain_needs_a_rule if {
	decide([rule("approve", {"deploymentEnvs": ["production"]})], [lead, worker]).outcome == "triage"
	decide([rule("approve", {})], [lead, worker]).outcome == "approve"
	decide([rule("deny", {"agentIds": ["l"]})], [lead, worker]).outcome == "deny"
}

test_a_denied_agent_is_denied_anywhere_in_a_chain if {
	rules := [rule("deny", {"agentIds": ["l"]}), rule("approve", {"agentIds": ["w"]})]
	decide(rules, [lead, worker]).outcome == "deny"
	decide(rules, [worker, lead]).outcome == "deny"
}

test_a_rule_that_does_not_apply_is_no_conflict if {
	decide([rule("approve", {}), rule("deny", {"owners": ["x"]})], [worker]).outcome == "approve"
}

test_an_unconfirmed_attribute_wins_no_approval if {
	moved := object.union(worker, {"unconfirmed": ["deploymentEnv"]})
	by_env := rule("approve", {"deploymentEnvs": ["production"]})
	decide([by_env], [moved]).reason == "An admin has yet to confirm a change of deploymentEnv"
	decide([rule("approve", {"deploymentEnvs": ["production", "staging"]})], [lead, moved]).outcome == "triage"
	decide([by_env, rule("approve", {"owners": ["ops"]})], [moved]).outcome == "approve"
	decide([rule("deny", {"deploymentEnvs": ["production"]})], [moved]).outcome == "deny"
}

test_an_unconfirmed_attribute_escapes_no_rule if {
	moved := object.union(worker, {"unconfirmed": ["deploymentEnv"]})
	every effect in ["deny", "review"] {
		decide([rule("approve", {}), rule(effect, {"deploymentEnvs": ["staging"]})], [moved]).outcome == "triage"
		decide([rule("approve", {}), rule(effect, {"deploymentEnvs": ["staging"], "owners": ["x"]})], [moved]).outcome == "approve"
	}
}
