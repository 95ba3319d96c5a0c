// The calls of MPI that graphmeter makes, on bytes. MPI's handles and
// constants are macros that differ between libraries, so they stay in C.
#include <mpi.h>

int gm_is_started(void);
// gm_start reports whether the library allows threads beside the calling one.
int gm_start(void);
// gm_meet reports whether all ranks came within that time, if it is not 0.
int gm_meet(MPI_Comm comm, double seconds);
void gm_abort(void);

MPI_Comm gm_private_world(void);
void gm_free(MPI_Comm comm);
MPI_Comm gm_workers(MPI_Comm comm, int rank);

// With `crowded` set, these wait by sleeping.
void gm_barrier(MPI_Comm comm, int crowded);
void gm_allreduce(MPI_Comm comm, int crowded, void *words, int count, int sum, int floats);
void gm_allgather(MPI_Comm comm, int crowded, void *all, const int *counts, const int *offsets);
void gm_gather(MPI_Comm comm, int crowded, int rank, void *data, const int *counts, const int *offsets);
void gm_broadcast(MPI_Comm comm, int crowded, void *data, int count);
void gm_wait(int crowded, int count, MPI_Request *requests);
// gm_probe returns the length of a peer's next message.
int gm_probe(MPI_Comm comm, int crowded, int peer);

// gm_progress lets an operation move on, and does not wait.
void gm_progress(MPI_Request *request);

// These only start the operation. Given no request, gm_alltoall also ends it.
void gm_alltoall(MPI_Comm comm, const void *send, const int *send_counts, const int *send_offsets,
                 void *recv, const int *recv_counts, const int *recv_offsets, MPI_Request *request);
void gm_send(MPI_Comm comm, const void *data, int count, int peer, MPI_Request *request);
void gm_recv(MPI_Comm comm, void *data, int count, int peer, MPI_Request *request);
