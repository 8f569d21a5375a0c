"""One synthetic curve, for writing out in every form that a sheet takes."""

import math

CURVE = [(1.5, 0.5, 120.5), (3, 0.5, 98.2), (6, 0.5, 61), (6, 2, 64.1), (12, 2, 1250.5)]


def table(header, row="{s},{m},{r}", rows=CURVE):
    def resistance(s, m, r):
        return r * 2 * m / (math.pi * (s * s - m * m))

    lines = [
        row.format(
            s=s,
            m=m,
            r=r,
            ab=2 * s,
            mn=2 * m,
            sf=s / 0.3048,
            mf=m / 0.3048,
            ohm=resistance(s, m, r),
            k=r / resistance(s, m, r),
            mv=50 * resistance(s, m, r),
        )
        for s, m, r in rows
    ]
    return "\n".join([header, *lines]).strip("\n") + "\n"


CLEAN = table("AB/2,MN/2,rhoa")
