"""GB2W, after Page and Solis-Oba (Algorithms 9(2):38, 2016). This folder holds the paper alone.

Start at `gb2w`, which chooses a step, and go on to that step's file. `theorem5` is the search.

Each step takes the same two functions. `maximum_flow` solves its network, with either engine of
`gbp2w.flow`. `report` is handed a record of what the step did. `gbp2w.run.audit` puts that record
before the check in `proofs_checks` which the comment at the call names.
"""
