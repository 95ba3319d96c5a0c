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
# the least. GRAPHMETER names the program, and SLURM_MPI_TYPE an MPI plugin
# other than the site's default.
set -euo pipefail

# srun does not inherit --cpus-per-task from sbatch in every release. Without that flag, binding
# would leave a rank one core.
binding=(--cpu-bind=none)
[[ -z ${SLURM_CPUS_PER_TASK:-} ]] || binding=(--cpu-bind=cores "--cpus-per-task=$SLURM_CPUS_PER_TASK")
exec srun --kill-on-bad-exit "${binding[@]}" \
	"${GRAPHMETER:-graphmeter}" run "$@"
