#!/usr/bin/env bash
#SBATCH --job-name=graphmeter-scaling
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=02:00:00
#SBATCH --output=%x-%j.out
#
# Runs on 1, 2, 4, … ranks, up to the whole allocation, in each scheme, and leaves
# FOLDER/run-RANKS-SCHEME.json. The other arguments are those of "graphmeter run":
#
#   sbatch --nodes=16 --cpus-per-task=32 jobscripts/scaling.sbatch FOLDER pr,sssp,tc gen:S8-Std
#
# GRAPHMETER names the program, SLURM_MPI_TYPE an MPI plugin other than the site's
# default, and SCHEMES some of the schemes. A run that fails writes no record, and
# the sweep goes on.
set -euo pipefail

folder=${1:?usage: sbatch scaling.sbatch FOLDER ALGOS GRAPH [FLAGS]}
shift
mkdir -p -- "$folder"
record=
trap '[[ -z $record ]] || rm -f -- "$record.part"' EXIT # also at the time limit
# srun does not inherit --cpus-per-task from sbatch in every release. Without that flag, binding
# would leave a rank one core.
binding=(--cpu-bind=none)
[[ -z ${SLURM_CPUS_PER_TASK:-} ]] || binding=(--cpu-bind=cores "--cpus-per-task=$SLURM_CPUS_PER_TASK")
all=${SLURM_NTASKS:-$((SLURM_JOB_NUM_NODES * ${SLURM_NTASKS_PER_NODE:-1}))}
per_node=$(((all + SLURM_JOB_NUM_NODES - 1) / SLURM_JOB_NUM_NODES))
status=0
for ((doubled = 1; doubled < 2 * all; doubled *= 2)); do
	ranks=$((doubled < all ? doubled : all))
	for scheme in ${SCHEMES:-ring mw epc}; do
		record=$folder/run-$ranks-$scheme.json
		srun --kill-on-bad-exit "${binding[@]}" \
			--ntasks="$ranks" --nodes=$(((ranks + per_node - 1) / per_node)) \
			"${GRAPHMETER:-graphmeter}" run "$@" --scheme "$scheme" --json >"$record.part" && mv -- "$record.part" "$record" && continue
		rm -- "$record.part"
		status=1
	done
done
exit "$status"
