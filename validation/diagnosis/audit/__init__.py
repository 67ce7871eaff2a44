"""The audit asks the same of every proposal.

`confirming` asks whether it holds on other data, and has no rival. `measuring` takes the model's
own error with and without a correction. `weighing` says from those errors what the cause
amounts to.
"""
