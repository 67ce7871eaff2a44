"""The audit asks the same of every proposal.

`confirming` asks whether it holds on other data, and has no rival. `measuring` takes the model's
own error with and without a correction. `proof` leaves alone each row that its corrections would
make worse, and `weighing` says from those errors what each cause amounts to.
"""
