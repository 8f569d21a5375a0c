"""Time and memory to import synthetic soundings."""

import resource
import time

from osgeo import gdal
from qgis_support import run
from support import SPREADS


def main(scratch):
    for count, suffix in ((1_000, "csv"), (10_000, "csv"), (10_000, "xlsx")):
        text, path = scratch / f"{count}.csv", scratch / f"{count}.{suffix}"
        with text.open("w") as file:
            file.write("station,line,x,y,AB/2,MN/2,rhoa\n")
            for n in range(count):
                place = f"S{n},L{n // 50},{400_000 + 100 * (n % 50)},{700_000 + 200 * (n // 50)}"
                file.writelines(
                    f"{place},{s},{m},{100 + s**0.5 + n / 77:.6g}\n" for s, m in SPREADS
                )
        if path != text:
            gdal.VectorTranslate(str(path), str(text), format="XLSX")
        start = time.process_time()
        results = run("import", FILES=[path], OUTPUT=path.with_name(f"{path.name}.gpkg"))
        seconds = time.process_time() - start
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"Import, {suffix} to GeoPackage: {results['N_READINGS']:,} readings in {seconds:.1f} "
            f"s, peak {peak:.0f} MB with QGIS"
        )
