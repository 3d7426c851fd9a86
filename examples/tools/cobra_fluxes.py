"""E. coli's core metabolism in COBRApy: growth, a knock-out, and the range of every flux."""

from pathlib import Path

import cobra

from cro_py.adapters.optlang import explain  # the import also registers the solver "cro"

model = cobra.io.read_sbml_model(Path(cobra.__file__).parent / "data" / "textbook.xml.gz")
model.solver = "cro"
wild = cobra.flux_analysis.pfba(model)
print(f"growth: {model.slim_optimize():.6f}")
with model:
    model.reactions.PGI.knock_out()
    nearest = cobra.flux_analysis.moma(model, wild, linear=False)
    print(f"without PGI, by MOMA: {nearest.fluxes.Biomass_Ecoli_core:.6f}")

variability = explain(model).variability()
varying = [reaction.id for reaction, (low, high) in variability.items() if low < high]
print("fluxes that can vary at full growth:", *varying)
