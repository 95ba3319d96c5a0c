#!/usr/bin/env bash
#SBATCH --job-name=graphmeter-run
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --time=00:30:00
#SBATCH --output=%x-%j.out
#
# One run. The arguments are those of "graphmeter run":
#
#   sbatch --nodes=4 --cpus-per-task=32 jobscripts/run.sbatch all graph.txt -o values
#
# A rank for each node, or for each socket, with all its cores as threads, sends
# the least. GRAPHMETER names the program, and SLURM_MPI_TYPE the MPI plugin.
set -euo pipefail

# srun does not inherit --cpus-per-task from sbatch in every release. The flag also keeps a step
# from all further cores, so it is passed only if it was given.
exec srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit --cpu-bind=cores ${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"} \
	"${GRAPHMETER:-graphmeter}" run "$@"
