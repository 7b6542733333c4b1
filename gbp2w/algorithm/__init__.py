"""GB2W, after Page and Solis-Oba (Algorithms 9(2):38, 2016). Start reading at `gb2w`.

Each step takes the same two functions. `maximum_flow` solves its network, with either engine.
`report` is handed a record of what the step did; `gbp2w.run.audit` puts that before the check in
`proofs_checks` which the comment at the call names.
"""
