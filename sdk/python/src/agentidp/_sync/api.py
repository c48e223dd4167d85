# Made from _async/api.py by `npm run sdk:generate`.
from . import operations, sections
from .session import Session


class Api:
    def __init__(self, session: Session) -> None:
        self.tokens = sections.Tokens(session)
        self.agents = sections.Agents(session)
        self.discovery = operations.Discovery(session)
        self.credentials = operations.Credentials(session)
        self.agent_keys = operations.AgentKeys(session)
        self.trust_rules = operations.TrustRules(session)
        self.people = operations.People(session)
        self.organizations = operations.Organizations(session)
        self.me = operations.Me(session)
        self.sso = operations.Sso(session)
        self.clients = operations.Clients(session)
        self.grants = operations.Grants(session)
        self.approvals = operations.Approvals(session)
        self.resources = operations.Resources(session)
        self.providers = operations.Providers(session)
        self.connected_accounts = operations.ConnectedAccounts(session)
        self.delegations = sections.Delegations(session)
        self.partners = operations.Partners(session)
        self.dids = operations.Dids(session)
        self.marketplace = operations.Marketplace(session)
        self.records = operations.Records(session)
        self.keeper = operations.Keeper(session)
        self.access_requests = sections.AccessRequests(session)
        self.audit = sections.Audit(session)
        self.webhooks = operations.Webhooks(session)
        self.analytics = operations.Analytics(session)
        self.compliance = operations.Compliance(session)
        self.attention = operations.Attention(session)
        self.billing = operations.Billing(session)
        self.signing_keys = operations.SigningKeys(session)
        self.health = operations.Health(session)
