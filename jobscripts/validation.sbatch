#!/usr/bin/env bash
#SBATCH --job-name=graphmeter-validation
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=01:00:00
#SBATCH --output=%x-%j.out
#
# Calibrates into FOLDER/network.json, then holds the models against 2, 4, 8, …
# ranks, up to the whole allocation: FOLDER/validate-RANKS.json and .svg. The other
# arguments are those of "graphmeter validate":
#
#   sbatch --nodes=16 --cpus-per-task=32 jobscripts/validation.sbatch FOLDER gen:S8-Std
#
# Ranks go round the nodes, so that even two of them talk through the network.
# GRAPHMETER names the program, and SLURM_MPI_TYPE an MPI plugin other than the
# site's default.
set -euo pipefail

folder=${1:?usage: sbatch validation.sbatch FOLDER GRAPH [FLAGS]}
shift
mkdir -p -- "$folder"
record=
trap '[[ -z $record ]] || rm -f -- "$record.part"' EXIT # also at the time limit
# srun does not inherit --cpus-per-task from sbatch in every release. Without that flag, binding
# would leave a rank one core.
binding=(--cpu-bind=none)
[[ -z ${SLURM_CPUS_PER_TASK:-} ]] || binding=(--cpu-bind=cores "--cpus-per-task=$SLURM_CPUS_PER_TASK")
all=${SLURM_NTASKS:-$((SLURM_JOB_NUM_NODES * ${SLURM_NTASKS_PER_NODE:-1}))}

on_ranks() {
	srun --ntasks="$1" --nodes=$(($1 < SLURM_JOB_NUM_NODES ? $1 : SLURM_JOB_NUM_NODES)) --distribution=cyclic \
		--kill-on-bad-exit "${binding[@]}" \
		"${GRAPHMETER:-graphmeter}" "${@:2}"
}

on_ranks "$all" calibrate -o "$folder/network.json"
for ((doubled = 2; doubled < 2 * all; doubled *= 2)); do
	ranks=$((doubled < all ? doubled : all))
	record=$folder/validate-$ranks
	on_ranks "$ranks" validate "$@" --network "$folder/network.json" --plot "$record.svg" --json >"$record.part"
	mv -- "$record.part" "$record.json"
done
