"""Finds out who sent each request: by a token, the proxy, the provider or the shared password."""

from hosting.sign_in.gate import install

__all__ = ["install"]
