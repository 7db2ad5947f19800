"""`analyze(data, settings)` and its results, computed in stages that are cached.

`Analysis` (results.py) extends `ModelResults` (model_results.py), which extends `AnalysisInputs`
(inputs.py). All three get their costly parts from stages.py.
"""
