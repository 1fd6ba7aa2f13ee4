"""Writes the office as its architect might reissue it: one bay wider, one beam shallower, new GlobalIds.

python -m samples.revise_office OUT.ifc
"""

import sys

from samples.make_office import Office, build_office

if __name__ == "__main__":
    reissued = Office(x_bays=(6000, 7500, 6600, 5400), beam_depths={"L1 2/B-C": 300})
    build_office(reissued, id_seed="reissued").write(sys.argv[1])
