"""An analysis in three steps, which `analyse` takes in turn and the pipeline as jobs.

`planning` says which tests run, `drawing` runs them, and `deciding` applies the rules of `decision`
to their results. The other modules only word and display that decision.
"""
