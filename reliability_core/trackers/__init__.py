"""Read-only connections to issue trackers: one small module for each, over one HTTP client."""

from reliability_core.trackers.azure import AzureDevOps
from reliability_core.trackers.gitea import Gitea
from reliability_core.trackers.github import GitHub
from reliability_core.trackers.gitlab import GitLab
from reliability_core.trackers.jira import JiraCloud, JiraDataCenter
from reliability_core.trackers.redmine import Redmine
from reliability_core.trackers.tracker import Tracker

TRACKERS: dict[str, type[Tracker]] = {
    "jira": JiraCloud,
    "jira-dc": JiraDataCenter,
    "github": GitHub,
    "gitlab": GitLab,
    "azure": AzureDevOps,
    "redmine": Redmine,
    "gitea": Gitea,
}
