instances: in/*
algorithms:
  a-only: ./solve.sh a {instance} 0.05
  b-only: ./solve.sh b {instance} 0.4
  slow: ./solve.sh any {instance} 1.5
  liar: ./solve.sh any check.sh 0
cutoff: 3
ok-exit: [10]
answer: ^s (.*)
check: ./check.sh {instance} {output}
