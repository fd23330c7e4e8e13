#include "command.h"
#include "jobs/kinds.h"

const cli_command cli_command_moid = {
    .summary = "find the least distance between two orbits",
    .usage = "TABLE... [--all]\n"
             "ORBITS... --against earth|ID [--all]",
    .about =
        "A table of pairs has the columns id, a1, e1, i1, node1, peri1, a2, e2, i2, node2 and peri2, with\n"
        "angles in degrees. ORBITS is a table of id, a, e, i, node and peri, or a file from JPL, the MPC,\n"
        "NEODyS or NEOCC. Distances are in the unit of a; anomalies are true, in degrees.",
    .example = "appulse moid pairs.csv --all\n"
               "appulse moid MPCORB.DAT --against earth",
    .job = &ap_moid_kind,
};
