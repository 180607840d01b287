#!/bin/sh
# Runs a one-node Slurm from the folder given, until it is killed. Start it as root in new network,
# process and host-name namespaces, so that it reaches nothing and nothing of it stays behind.
# Further arguments are lines for slurm.conf.
set -eu
cd "$1"
here=$(pwd)
shift

hostname node
ip link set lo up
# Slurm resolves addresses with AI_ADDRCONFIG, which does not count 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

mkdir state spool
head -c 128 /dev/urandom >munge.key
chmod 600 munge.key

# Tasks wait as they start, while the test keeps a file named "wait" here.
printf '#!/bin/sh\nwhile [ -e %s/wait ]; do sleep 0.1; done\n' "$here" >prolog
chmod +x prolog

cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=node(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
# A requeued job waits until its old credential expires.
AuthInfo=socket=$here/munge.socket,cred_expire=8
StateSaveLocation=$here/state
SlurmdSpoolDir=$here/spool
SlurmctldPidFile=$here/slurmctld.pid
SlurmdPidFile=$here/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
TaskProlog=$here/prolog
KillWait=2
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=2
NodeName=DEFAULT CPUs=2
$(printf '%s\n' "$@")
NodeName=node NodeAddr=127.0.0.1 State=UNKNOWN
PartitionName=open Nodes=node State=UP
PartitionName=closed Nodes=node State=DOWN
CONF
export SLURM_CONF="$here/slurm.conf"

munged --force --key-file=munge.key --socket="$here/munge.socket" --pid-file="$here/munged.pid" \
  --log-file="$here/munged.log" --seed-file="$here/munged.seed"
slurmctld -D &
slurmd -D -N node &
until [ "$(sinfo --noheader --partition=open --format=%T 2>/dev/null)" = idle ]; do sleep 0.2; done
echo "Slurm is ready" >&2
wait
