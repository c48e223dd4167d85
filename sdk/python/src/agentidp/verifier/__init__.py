"""Checks AgentIdP's tokens in a server. The adapters are in the modules `asgi`, `fastapi` and `fastmcp`."""

from ._extras import needing

with needing("verifier"):
    # PyJWT loads without this, and then knows none of the algorithms that tokens have.
    import cryptography  # noqa: F401

    from ._approvals import Approved
    from ._claims import Claims, VerifiedAgent
    from ._proofs import ProofStore
    from ._refusal import Answer
    from ._verifier import Verifier

__all__ = ["Answer", "Approved", "Claims", "ProofStore", "VerifiedAgent", "Verifier"]
