# Decides a request for a stored secret from the organization's rules, whose order means nothing.
#
# input.rules             as PUT /access-rules takes them
# input.recordId, input.durationSeconds
# input.agents            the requester and, with a delegated token, each agent above it: agentId, agentType,
#                         deploymentEnv, owner, capabilities, and as unconfirmed the names of those that a non-admin
#                         has changed
package agentidp.access

default decision := {"outcome": "triage", "reason": "No rule applies"}

decision := {"outcome": "deny", "reason": concat("", ["By the rules: ", names])} if {
	# Every agent in the chain is checked, so one that is denied gains nothing by asking through another.
	some agent in input.agents
	{rule.effect | some rule in matching; applies(rule, agent)} == {"deny"}
} else := {"outcome": "triage", "reason": concat("", ["Rules conflict: ", names])} if {
	count(effects) > 1
} else := {"outcome": "triage", "reason": concat("", ["An admin has yet to confirm a change of ", doubts])} if {
	effects == {"approve"}
	not has_uncovered_agent
	doubts != ""
} else := {"outcome": effect, "reason": concat("", ["By the rules: ", names])} if {
	some effect in effects
	not has_uncovered_agent
}

matching contains rule if {
	some rule in input.rules
	some agent in input.agents
	applies(rule, agent)
}

effects := {rule.effect | some rule in matching}

names := concat(", ", sort({rule.name | some rule in matching}))

# Delegation only narrows: a delegator gains nothing from a rule that is for its delegatee.
has_uncovered_agent if {
	some agent in input.agents
	count([rule | some rule in matching; applies(rule, agent)]) == 0
}

attributes := {
	"agentTypes": "agentType",
	"deploymentEnvs": "deploymentEnv",
	"owners": "owner",
	"capabilities": "capabilities",
}

values_of(agent, "capabilities") := agent.capabilities

values_of(agent, attribute) := [agent[attribute]] if attribute != "capabilities"

applies(rule, agent) if applies_but_for(rule, agent, [])

# Whether the rule applies, whatever the agent has for these attributes.
applies_but_for(rule, agent, ignored) if {
	fits(rule, "recordIds", [input.recordId])
	fits(rule, "agentIds", [agent.agentId])
	input.durationSeconds >= object.get(rule, "minDurationSeconds", 0)
	input.durationSeconds <= object.get(rule, "maxDurationSeconds", input.durationSeconds)
	count([attribute |
		some condition, attribute in attributes
		not attribute in ignored
		not fits(rule, condition, values_of(agent, attribute))
	]) == 0
}

unconfirmed_in(rule, agent) := {attribute |
	some condition, attribute in attributes
	rule[condition]
	attribute in agent.unconfirmed
}

doubts := concat(", ", sort(doubted))

# Every rule that approves the agent asks for something that a non-admin has changed.
doubted contains attribute if {
	some agent in input.agents
	approving := [rule | some rule in matching; applies(rule, agent)]
	count([rule | some rule in approving; count(unconfirmed_in(rule, agent)) == 0]) == 0
	some rule in approving
	some attribute in unconfirmed_in(rule, agent)
}

# An unconfirmed attribute may be all that keeps the agent clear of a rule that denies or reviews.
doubted contains attribute if {
	some agent in input.agents
	some rule in input.rules
	rule.effect != "approve"
	applies_but_for(rule, agent, agent.unconfirmed)
	some attribute in unconfirmed_in(rule, agent)
}

fits(rule, condition, _) if not rule[condition]

fits(rule, condition, values) if {
	some value in values
	value in rule[condition]
}
