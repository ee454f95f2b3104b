"""What the code says of its units. Each source of evidence is one file.

`reader.py` lists those that read text. Their functions are named for what they are asked:

    of_value     what is said of a parameter, a variable or a field
    of_results   what is said of each result of a function
    in_call ...  what a node of that kind says of the expressions within it

Inference asks the other sources as it meets a number or a call: `constants`, `factors` and `facts`.

The rest serve several sources:

    statement    what a source answers: a claim of a unit, with its trust and its place
    subject      what a source is asked about
    spelling     reads one unit, as people write it
    prose        finds the unit in a description
    sections     splits a docstring into entries
    flags        the parameters that choose the unit of others
    habits       the lists of words, in `habits.toml`
"""
