"""Value models, robot bidders, simulation and the debrief of experiments.

Use it through `bidladder simulate` and the server's classes. These modules are not public.
"""
