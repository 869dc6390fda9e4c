"""One operator for each step of the pipeline.

Each imports its step only when it runs, so that Airflow parses a DAG file quickly.
"""

from clearday.airflow.operators.build import BuildOperator
from clearday.airflow.operators.collect import CollectOperator
from clearday.airflow.operators.extend import ExtendOperator
from clearday.airflow.operators.load import LoadOperator
from clearday.airflow.operators.notify import NotifyOperator
from clearday.airflow.operators.report import ReportOperator
from clearday.airflow.operators.validate import ValidateOperator
from clearday.airflow.operators.verify import VerifyOperator

__all__ = [
    "BuildOperator",
    "CollectOperator",
    "ExtendOperator",
    "LoadOperator",
    "NotifyOperator",
    "ReportOperator",
    "ValidateOperator",
    "VerifyOperator",
]
