#include "command.h"
#include "jobs/kinds.h"

const cli_command cli_command_collide = {
    .summary = "find every collision among bodies on Kepler orbits",
    .usage = "ORBITS... --span TIME [--mu MU] [--distance LENGTH] [--all]\n"
             "ORBITS... --span TIME [--mu MU] --merge [--final FILE]",
    .about = "Reads a table of id, a, e, i, node, peri, M and radius, with angles in degrees and an optional "
             "epoch\n"
             "and mass; or a file from JPL, the MPC, NEODyS or NEOCC. Lists each pair's first pass in\n"
             "order of time. The motion is two-body only: for Earth satellites, use `appulse screen`.",
    .example = "appulse collide disc.csv --mu 1 --span 1e6\n"
               "appulse collide NEA.txt --span 100yr --distance 20000km --all\n"
               "appulse collide disc.csv --span 1Myr --merge --final after.csv",
    .job = &ap_collide_kind,
};
