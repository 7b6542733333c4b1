"""The guarantees for instances that the paper does not cover, in the form of its GB2W(T).

With more than two weights, `any_weights` gives 7/4. With more than two machines a job,
`many_machines` gives 2. `choice` picks the algorithm that suits a problem, the paper's included.
"""
