"""From a claim to its verdict."""

from derive.checking.judge import judge
from derive.checking.settings import Settings
from derive.checking.statements import describe, judge_statement
from derive.checking.workers import Task, run_tasks

__all__ = ["Settings", "Task", "describe", "judge", "judge_statement", "run_tasks"]
