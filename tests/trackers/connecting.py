"""Connects to a real or a fake tracker, without the waits between attempts."""

from dataclasses import replace

from reliability_core.trackers import TRACKERS
from reliability_core.trackers.client import Limits
from tests.trackers.fakes.azure import FakeAzure
from tests.trackers.fakes.github import FakeGitHub
from tests.trackers.fakes.gitlab import FakeGitLab
from tests.trackers.fakes.jira import FakeJiraCloud, FakeJiraDataCenter

FAKES = {
    each.kind: each
    for each in (FakeJiraCloud, FakeJiraDataCenter, FakeGitHub, FakeGitLab, FakeAzure)
}
QUICK = Limits(first_wait=0.001)


def connect(site, token=None, **limits):
    return TRACKERS[site.kind](site.url, token or site.token, site.user, replace(QUICK, **limits))


def counts(pulled):
    """The open and the closed defects."""
    closed = [each.is_closed for each in pulled.defects if not each.moved]
    return closed.count(False), closed.count(True)
