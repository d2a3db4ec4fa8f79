"""The volume fractions of an assembly's materials, as a multi-material solver starts from: volume_fractions.py PNG"""
import sys
from pathlib import Path

import numpy
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

import trimquad

HERE = Path(__file__).parent
COLOURS = {"aluminium": "#7fa6c9", "brass": "#e09f1f", "steel": "#3b3b46"}


def main(picture: str) -> None:
    grid = trimquad.grid(HERE.parent / "models/bearing.step", (64, 21, 40), box=((-64, -21, -12), (64, 21, 68)),
                         materials=HERE / "bearing_materials.csv")
    fractions = {material: grid.arrays(material=material).fraction for material in COLOURS}
    for material, fraction in fractions.items():
        print(f"{material:10} {fraction.sum() * grid.cell_size.prod():18.9f} mm³ in {(fraction > 0).sum()} cells")

    # Each cell of the middle layer gets the colours of its materials, mixed by their fractions.
    ink = sum(fractions[material][:, 10, :, None] * (1 - numpy.array(to_rgb(colour)))
              for material, colour in COLOURS.items())
    figure = Figure(figsize=(7, 4.6), layout="tight")
    axes = figure.subplots()
    axes.imshow(numpy.clip(1 - ink, 0, 1).swapaxes(0, 1), origin="lower", interpolation="nearest",
                extent=(grid.box.min[0], grid.box.max[0], grid.box.min[2], grid.box.max[2]))
    axes.set(xlabel="x (mm)", ylabel="z (mm)", title="Volume fractions in the layer at y = 0, on 2 mm cells")
    axes.legend(handles=[Patch(color=colour, label=material) for material, colour in COLOURS.items()], frameon=False)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
