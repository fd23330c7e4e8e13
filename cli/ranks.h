/* The processes of an mpirun, as a team. Without APPULSE_MPI, or without a launcher, there is none. */
#ifndef CLI_RANKS_H
#define CLI_RANKS_H

#include "arith/threads/team.h"

/** Whether a launcher, such as mpirun or srun, has started this process. */
bool cli_ranks_launched(void);

/** Says that this is a command for which other ranks, if there are any, will wait for this one. */
void cli_ranks_expect(void);

/** Once in a program. NULL when there is no team. If another rank has already failed, this one exits too. */
const ap_team *cli_ranks_join(void);

/** Exits. Any rank that would be left waiting for this one is ended with the same status. */
_Noreturn void cli_exit(int status);

#endif
