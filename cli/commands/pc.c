#include "command.h"
#include "jobs/kinds.h"

const cli_command cli_command_pc = {
    .summary = "the probability of collision, with a proved enclosure",
    .usage = "INPUT... [OPTION...]\n--sigma SX,SY[,SZ] --miss X,Y[,Z] --hbr R [OPTION...]",
    .about =
        "An INPUT is a file of conjunction data messages (KVN, XML, JSON or CSV), a folder of them, a table\n"
        "of states, or a table of planes with the columns id,sigma_x,sigma_y,x,y,hbr (and sigma_z,z for a "
        "ball);\n"
        "- is standard input. A bare length is in metres, or in the unit of a table of planes.\nA suffix, as "
        "in 0.02km, is converted.\n"
        "For a message, act on the column risk; risk_basis says what it rests on. It is the plane's proved "
        "Pc,\n"
        "a long-encounter estimate where the plane fails, or the worst case where a covariance is unusable.\n"
        "--threshold and --combine use it.",
    .example = "appulse pc message.cdm --threshold 1e-4\nappulse pc message.cdm --model mc --trials "
               "1e8\nappulse pc --sigma 50,25 --miss 10,0 --hbr 5",
    .job = &ap_assess_kind,
};
