# Made from the OpenAPI document by `npm run sdk:generate`.
from . import operations, sections
from .session import AsyncSession


class AsyncApi:
    def __init__(self, session: AsyncSession) -> None:
        self.tokens = sections.AsyncTokens(session)
        self.agents = sections.AsyncAgents(session)
        self.discovery = operations.AsyncDiscovery(session)
        self.credentials = operations.AsyncCredentials(session)
        self.agent_keys = operations.AsyncAgentKeys(session)
        self.trust_rules = operations.AsyncTrustRules(session)
        self.people = operations.AsyncPeople(session)
        self.organizations = operations.AsyncOrganizations(session)
        self.me = operations.AsyncMe(session)
        self.sso = operations.AsyncSso(session)
        self.clients = operations.AsyncClients(session)
        self.grants = operations.AsyncGrants(session)
        self.approvals = operations.AsyncApprovals(session)
        self.resources = operations.AsyncResources(session)
        self.providers = operations.AsyncProviders(session)
        self.connected_accounts = operations.AsyncConnectedAccounts(session)
        self.delegations = sections.AsyncDelegations(session)
        self.partners = operations.AsyncPartners(session)
        self.dids = operations.AsyncDids(session)
        self.marketplace = operations.AsyncMarketplace(session)
        self.records = operations.AsyncRecords(session)
        self.keeper = operations.AsyncKeeper(session)
        self.access_requests = sections.AsyncAccessRequests(session)
        self.audit = sections.AsyncAudit(session)
        self.webhooks = operations.AsyncWebhooks(session)
        self.analytics = operations.AsyncAnalytics(session)
        self.compliance = operations.AsyncCompliance(session)
        self.attention = operations.AsyncAttention(session)
        self.billing = operations.AsyncBilling(session)
        self.signing_keys = operations.AsyncSigningKeys(session)
        self.health = operations.AsyncHealth(session)
