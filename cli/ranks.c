#include "ranks.h"

#include <stdlib.h>

bool cli_ranks_launched(void) {
    static const char *const marks[] = {"PMI_RANK",     "PMI_ID",      "PMIX_RANK",   "OMPI_COMM_WORLD_RANK",
                                        "SLURM_PROCID", "PALS_RANKID", "ALPS_APP_PE", "APPULSE_MPI"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (getenv(marks[i]))
            return true;
    return false;
}

#ifndef APPULSE_MPI

void cli_ranks_expect(void) {}
const ap_team *cli_ranks_join(void) { return NULL; }
void cli_exit(int status) { exit(status); }

#else

#include <mpi.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

/* MPI counts in ints, so long messages go in pieces. Its default handler ends the job on any error. */
enum { PIECE = 1 << 30 };

static int piece_of(size_t left) { return left < PIECE ? (int)left : PIECE; }

static ap_team team;
static enum { ALONE, EXPECTED, JOINED } state;

static void broadcast(void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += PIECE)
        MPI_Bcast((char *)bytes + done, piece_of(size - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* The count is sent synchronously, so that a fast rank cannot run ahead and fill the leader's memory. */
static void send_records(const char *records, uint64_t count, size_t size) {
    MPI_Ssend(&count, 1, MPI_UINT64_T, 0, 0, MPI_COMM_WORLD);
    for (size_t done = 0, bytes = count * size; done < bytes; done += PIECE)
        MPI_Send(records + done, piece_of(bytes - done), MPI_BYTE, 0, 0, MPI_COMM_WORLD);
}

static bool append_records(void **records, size_t *count, size_t size, int rank) {
    uint64_t more;
    MPI_Recv(&more, 1, MPI_UINT64_T, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    char *all = realloc(*records, (*count + more) * size + 1);
    if (!all)
        return false;
    for (size_t done = *count * size, end = done + more * size; done < end; done += PIECE)
        MPI_Recv(all + done, piece_of(end - done), MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    *records = all;
    *count += more;
    return true;
}

static bool gather(void **records, size_t *count, size_t size) {
    if (team.rank != 0) {
        send_records(*records, *count, size);
        *count = 0;
    }
    for (int rank = 1; team.rank == 0 && rank < team.count; rank++)
        if (!append_records(records, count, size, rank))
            return false;
    return true;
}

static void disband(void) {
    if (state == JOINED)
        MPI_Finalize();
    state = ALONE;
}

/* A run on its own leaves MPI alone, which would open shared memory and sockets, and may fail to. */
void cli_ranks_expect(void) { state = cli_ranks_launched() ? EXPECTED : ALONE; }

/* Starts MPI, and returns the worst exit status that any rank has come to so far. */
static int meet_others(int status) {
    int granted, worst;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &granted);
    state = JOINED;
    if (granted < MPI_THREAD_FUNNELED && status == 0) {
        fputs("appulse: this MPI library does not allow threads\n", stderr);
        status = EXIT_FAILURE;
    }
    MPI_Allreduce(&status, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    if (worst != 0)
        disband();
    return worst;
}

const ap_team *cli_ranks_join(void) {
    if (state != EXPECTED)
        return NULL;
    int worst = meet_others(0);
    if (worst != 0)
        exit(worst);
    team = (ap_team){.broadcast = broadcast, .gather = gather, .disband = disband};
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.count);
    return &team;
}

/* A job that came to its end has disbanded the team, so one that is still joined has failed. */
void cli_exit(int status) {
    if (state == EXPECTED && status != 0)
        status = meet_others(status);
    if (state == JOINED) {
        /* A launcher drops what it has not yet passed on, and that would be the cause of the failure. */
        nanosleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
        MPI_Abort(MPI_COMM_WORLD, status);
    }
    exit(status);
}

#endif
