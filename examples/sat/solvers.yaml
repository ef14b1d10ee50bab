algorithms:
  minisat: minisat -verb=0 {instance} /dev/stdout
  cadical: cadical -q {instance}
  picosat: picosat {instance}
  cryptominisat: cryptominisat5 --verb 0 {instance}
cutoff: 2
# A SAT solver exits with 10 if the formula is satisfiable, and with 20 if it is not.
ok-exit: [10, 20]
answer: (SATISFIABLE|UNSATISFIABLE)
check: node check.js {instance} {output}
