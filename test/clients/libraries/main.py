"""Prints the subject of each token in the arguments that the guide's verify.py accepts, and "refused" for any other."""

import sys

import jwt
from verify import verify

for token in sys.argv[1:]:
    try:
        print(verify(token)["sub"])
    except jwt.PyJWTError:
        print("refused")
