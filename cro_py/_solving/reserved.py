"""The keys that GALAHAD's dicts hold for third-party solvers. Here they are zero and do nothing."""

from __future__ import annotations

from typing import Any


def _zeros(keys: str) -> dict[str, Any]:
    return dict.fromkeys(keys.split(), 0)


_METIS_4 = "ptype ctype itype rtype dbglvl oflags pfactor nseps"
_METIS_5 = (
    "ptype objtype ctype iptype rtype dbglvl niter ncuts seed no2hop minconn contig compress "
    "ccorder pfactor nseps ufactor niparts ondisk dropedges twohop fast"
)

_RESERVED: dict[str, dict[str, Any]] = {
    "sls_options": {
        "nodend_options": {
            "version": "",
            "prefix": "",
            **_zeros("error out print_level no_metis_4_use_5_instead"),
            **{f"metis4_{key}": 0 for key in _METIS_4.split()},
            **{f"metis5_{key}": 0 for key in _METIS_5.split()},
        }
    },
    "sls_inform": {
        "sils_ainfo": _zeros(
            "flag more nsteps nrltot nirtot nrlnec nirnec nrladu niradu ncmpa oor dup maxfrt stat "
            "faulty opsa opse"
        ),
        "sils_finfo": _zeros(
            "flag more maxfrt nebdu nrlbdu nirbdu nrltot nirtot nrlnec nirnec ncmpbr ncmpbi ntwo "
            "neig delay signc nstatic modstep rank stat faulty step opsa opse opsb maxchange smin "
            "smax"
        ),
        "sils_sinfo": _zeros("flag stat cond cond2 berr berr2 error"),
        "nodend_inform": {
            "bad_alloc": "",
            "version": "",
            "time": _zeros("total metis clock_total clock_metis"),
            **_zeros("status alloc_status"),
        },
    },
    "uls_inform": {
        "gls_ainfo": _zeros(
            "flag more len_analyse len_factorize ncmpa rank drop struc_rank oor dup stat lblock "
            "sblock tblock ops"
        ),
        "gls_finfo": _zeros("flag more size_factor len_factorize drop rank stat ops"),
        "gls_sinfo": _zeros("flag more stat"),
    },
}
_HOLDERS = {*_RESERVED, "sbls_options", "sbls_inform"}


def _fresh(record: dict[str, Any]) -> dict[str, Any]:
    """A deep copy, in a tenth of the time of the general one."""
    return record | {key: _fresh(value) for key, value in record.items() if type(value) is dict}


def with_reserved_keys(record: dict[str, Any]) -> dict[str, Any]:
    for key in record.keys() & _HOLDERS:
        with_reserved_keys(record[key]).update(_fresh(_RESERVED.get(key, {})))
    return record
