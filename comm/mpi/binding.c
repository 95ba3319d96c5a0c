//go:build mpi

// No call checks a status: the handler of our communicators ends the job on any error.
#include "binding.h"

#include <sched.h>
#include <signal.h>
#include <stddef.h>
#include <time.h>

int gm_is_started(void) {
	int started;
	MPI_Initialized(&started);
	return started;
}

// Libraries under MPI, such as UCX and PSM, take over signals as they load. Go needs its
// own handlers back, and any other to run on the signal stack, or it crashes.
static void init_keeping_signals(void) {
	struct sigaction before[NSIG] = {0}, after;
	for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
	for (int number = 1; number < NSIG; number++) {
		if (sigaction(number, NULL, &after) != 0 || after.sa_handler == before[number].sa_handler) continue;
		switch (number) {
		case SIGSEGV: case SIGBUS: case SIGFPE: case SIGILL: case SIGABRT:
		case SIGINT: case SIGTERM: case SIGHUP: case SIGURG: case SIGPROF:
			after = before[number];
		}
		after.sa_flags |= SA_ONSTACK;
		sigaction(number, &after, NULL);
	}
}

int gm_start(void) {
	if (!gm_is_started()) init_keeping_signals();
	int provided;
	MPI_Query_thread(&provided);
	return provided >= MPI_THREAD_FUNNELED;
}

void gm_abort(void) { MPI_Abort(MPI_COMM_WORLD, 1); }

// On a copy of the world, our messages cannot meet those of the program around us.
MPI_Comm gm_private_world(void) {
	MPI_Comm copy;
	MPI_Comm_dup(MPI_COMM_WORLD, &copy);
	MPI_Comm_set_errhandler(copy, MPI_ERRORS_ARE_FATAL);
	return copy;
}

void gm_free(MPI_Comm comm) { MPI_Comm_free(&comm); }

MPI_Comm gm_workers(MPI_Comm comm, int rank) {
	MPI_Comm workers;
	MPI_Comm_split(comm, rank == 0 ? MPI_UNDEFINED : 0, rank, &workers);
	return workers;
}

// MPICH's constant is the address 1, which GCC takes for an array that is too short.
#define no_statuses ((MPI_Status *volatile){MPI_STATUSES_IGNORE})

// MPI's own waits spin, which starves the very ranks that they wait for. Ours yield
// at first, then nap for a sixteenth of the time that they have waited.
static void rest(double waited) {
	const double shortest_nap = 20e-6, longest_nap = 500e-6;
	double nap = waited / 16;
	if (nap < shortest_nap) {
		sched_yield();
	} else {
		struct timespec span = {0, (long)(1e9 * (nap < longest_nap ? nap : longest_nap))};
		nanosleep(&span, NULL);
	}
}

// Open MPI reads the network only after it has given its answer, so what one look brings in shows in the next.
enum { looks = 2 };

static int wait_asleep(int count, MPI_Request *requests, double patience) {
	for (double start = MPI_Wtime();;) {
		int done;
		for (int look = done = 0; look < looks && !done; look++) MPI_Testall(count, requests, &done, no_statuses);
		double waited = MPI_Wtime() - start;
		if (done || (patience > 0 && waited > patience)) return done;
		rest(waited);
	}
}

int gm_probe(MPI_Comm comm, int crowded, int peer) {
	MPI_Status status;
	if (crowded) {
		int found = 0;
		for (double start = MPI_Wtime();; rest(MPI_Wtime() - start)) {
			for (int look = 0; look < looks && !found; look++) MPI_Iprobe(peer, 0, comm, &found, &status);
			if (found) break;
		}
	} else {
		MPI_Probe(peer, 0, comm, &status);
	}
	int length;
	MPI_Get_count(&status, MPI_BYTE, &length);
	return length;
}

void gm_progress(MPI_Request *request) {
	int done;
	MPI_Testall(1, request, &done, no_statuses);
}

void gm_wait(int crowded, int count, MPI_Request *requests) {
	if (crowded) {
		wait_asleep(count, requests, 0);
	} else {
		MPI_Waitall(count, requests, no_statuses);
	}
}

int gm_meet(MPI_Comm comm, double seconds) {
	MPI_Request request;
	MPI_Ibarrier(comm, &request);
	return wait_asleep(1, &request, seconds);
}

// COLLECTIVE calls the library's tuned blocking form or, to sleep, its twin.
#define COLLECTIVE(blocking, nonblocking, ...)      \
	do {                                            \
		if (crowded) {                              \
			MPI_Request request;                    \
			nonblocking(__VA_ARGS__, &request);     \
			gm_wait(crowded, 1, &request);          \
		} else {                                    \
			blocking(__VA_ARGS__);                  \
		}                                           \
	} while (0)

void gm_barrier(MPI_Comm comm, int crowded) { COLLECTIVE(MPI_Barrier, MPI_Ibarrier, comm); }

void gm_allreduce(MPI_Comm comm, int crowded, void *words, int count, int sum, int floats) {
	MPI_Datatype type = floats ? MPI_DOUBLE : MPI_INT64_T;
	COLLECTIVE(MPI_Allreduce, MPI_Iallreduce, MPI_IN_PLACE, words, count, type, sum ? MPI_SUM : MPI_MAX, comm);
}

void gm_allgather(MPI_Comm comm, int crowded, void *all, const int *counts, const int *offsets) {
	COLLECTIVE(MPI_Allgatherv, MPI_Iallgatherv, MPI_IN_PLACE, 0, MPI_BYTE, all, counts, offsets, MPI_BYTE, comm);
}

void gm_gather(MPI_Comm comm, int crowded, int rank, void *data, const int *counts, const int *offsets) {
	const void *send = rank == 0 ? MPI_IN_PLACE : data;
	void *recv = rank == 0 ? data : NULL;
	COLLECTIVE(MPI_Gatherv, MPI_Igatherv, send, counts[rank], MPI_BYTE, recv, counts, offsets, MPI_BYTE, 0, comm);
}

void gm_broadcast(MPI_Comm comm, int crowded, void *data, int count) {
	COLLECTIVE(MPI_Bcast, MPI_Ibcast, data, count, MPI_BYTE, 0, comm);
}

void gm_alltoall(MPI_Comm comm, const void *send, const int *send_counts, const int *send_offsets,
                 void *recv, const int *recv_counts, const int *recv_offsets, MPI_Request *request) {
	if (request == NULL) {
		MPI_Alltoallv(send, send_counts, send_offsets, MPI_BYTE, recv, recv_counts, recv_offsets, MPI_BYTE, comm);
	} else {
		MPI_Ialltoallv(send, send_counts, send_offsets, MPI_BYTE, recv, recv_counts, recv_offsets, MPI_BYTE, comm, request);
	}
}

void gm_send(MPI_Comm comm, const void *data, int count, int peer, MPI_Request *request) {
	MPI_Isend(data, count, MPI_BYTE, peer, 0, comm, request);
}

void gm_recv(MPI_Comm comm, void *data, int count, int peer, MPI_Request *request) {
	MPI_Irecv(data, count, MPI_BYTE, peer, 0, comm, request);
}
