# Decides every protected route. data.routes is policies/data/scopes.json.
#
# input.method, input.route   the route's pattern, such as "GET" and "/api/v1/agents/{id}"
# input.caller                type ("agent", "person" or "operator") and, for the first two: agentId, organizationId,
#                             scopes, tier, delegated and, if so, the token's jti. An agent has agentType and
#                             deploymentEnv too. A person has a role and hasSession, and their agentId is "person:<id>".
#                             A person's token that a client holds has the type "client", and only its scopes
#
# A handler asks again once it has loaded the thing that it acts on, with:
# input.target                the scopes of the agent acted on
# input.owners                the agents and the tokens that the thing belongs to
# input.grants                the scopes that the call would give to an agent
# input.requesters            who asked for a stored secret, and those on whose authority
# input.fields                the fields of an agent that the call sets, bar a list of scopes that adds none
# input.needsSession          the call would give the person a new way to sign in
# input.undoes                what the call would give back that an admin took away, in words
package agentidp.authz

default decision := {"allow": false, "code": "INSUFFICIENT_SCOPE", "reason": "No rule allows this route"}

decision := object.union({"allow": false}, denial) if {
	denial
} else := {"allow": true} if {
	admitted
}

rule := data.routes[concat(" ", [input.method, input.route])]

admitted if {
	rule.operator
	input.caller.type == "operator"
}

admitted if {
	rule.anyAgent
	is_member
}

admitted if {
	rule.anyPerson
	input.caller.type == "person"
}

admitted if has_role

# A client that a person consented to can ask who they are, and do nothing else here.
admitted if {
	rule.anyClient
	input.caller.type == "client"
	"openid" in input.caller.scopes
}

is_member if input.caller.type in {"agent", "person"}

has_role if input.caller.role in rule.roles

admitted if has_scope

has_scope if {
	is_member
	some scope in rule.anyOf
	scope in input.caller.scopes
}

# The first that applies is the answer.
denial := insufficient("Only the operator may call this route") if {
	rule.operator
	not admitted
} else := insufficient("This route is for an organization's agents, not for the operator") if {
	rule
	input.caller.type == "operator"
	not admitted
} else := insufficient("A client's token works here only at the UserInfo endpoint, with the scope openid") if {
	rule
	input.caller.type == "client"
	not admitted
} else := needs_scope if {
	not admitted
} else := insufficient("This route is for people, and not for agents") if {
	rule.anyPerson
	not admitted
} else := insufficient("This route is for agents. A person can delegate to one") if {
	rule.agentsOnly
	input.caller.type == "person"
} else := insufficient("A new way to sign in can be made only in the dashboard") if {
	needs_session
	not input.caller.hasSession
} else := needs_scope if {
	rule.ownNeedsNoScope
	input.owners
	not has_scope
	not is_owner
} else := insufficient("A delegated token cannot create or change agents, credentials, keys or trust rules") if {
	rule.changesIdentity
	input.caller.delegated
} else := {"code": "FORBIDDEN", "reason": "This belongs to another agent, which needs the scope org:admin"} if {
	rule.ownOnly
	not unrestricted
	input.owners
	not is_owner
} else := {"code": "FORBIDDEN", "reason": "This request is another's"} if {
	rule.requesterOr
	input.owners
	not is_owner
	not oversees
} else := {"code": "FORBIDDEN", "reason": "Nobody approves their own request"} if {
	rule.notRequester
	input.caller.agentId in input.requesters
} else := insufficient(uncovered) if {
	rule.mustCoverTarget
	not unrestricted
	lacking(input.target.scopes) != ""
} else := insufficient(concat("", ["The caller cannot give scopes that it lacks: ", lacking(input.grants)])) if {
	not unrestricted
	lacking(input.grants) != ""
} else := insufficient(concat("", [input.undoes, ", and only the scope org:admin can undo that"])) if {
	not unrestricted
} else := insufficient(concat("", ["Setting ", concat(" and ", admin_fields), " needs the scope org:admin"])) if {
	count(admin_fields) > 0
	not unrestricted
} else := insufficient(concat("", ["Setting ", concat(" and ", other_fields), " needs the scope agents:write"])) if {
	count(other_fields) > 0
	not "agents:write" in input.caller.scopes
}

admin_fields := [field | some field in input.fields; field in data.adminFields]

# org:admin alone is enough to stop, reactivate and limit an agent, and to change nothing else of it.
other_fields := [field | some field in input.fields; not field in data.adminFields; field != "status"]

is_owner if {
	not input.caller.delegated
	input.caller.agentId in input.owners.agents
}

# A delegated token cannot reach its holder's own things, because the delegator has seen that token too.
is_owner if {
	input.caller.delegated
	input.caller.jti in input.owners.tokens
}

oversees if {
	some scope in rule.requesterOr
	scope in input.caller.scopes
}

oversees if has_role

# Any local program can pose as the CLI, and must not be able to turn its grant into a session or a passkey.
needs_session if rule.needsSession

needs_session if input.needsSession

needs_scope := insufficient(concat("", ["This route needs the scope ", concat(" or ", rule.anyOf)]))

# An agent that acts on itself holds the scopes, and only its token is too narrow.
uncovered := concat("", [
	"The agent holds scopes that the caller lacks: ", lacking(input.target.scopes),
	". Get a token that also has those, or one with no scope parameter, which has all of the agent's",
]) if {
	is_owner
} else := concat("", ["The agent holds scopes that the caller lacks: ", lacking(input.target.scopes)])

unrestricted if input.caller.type == "operator"

unrestricted if {
	"org:admin" in input.caller.scopes
	not input.caller.delegated
}

lacking(scopes) := concat(", ", [scope | some scope in scopes; not scope in input.caller.scopes])

insufficient(reason) := {"code": "INSUFFICIENT_SCOPE", "reason": reason}
