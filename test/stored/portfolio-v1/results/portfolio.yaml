# A portfolio for `ensemble-bpp solve`. It may be edited. The commands run in `folder`.

version: 1
folder: ..
algorithms:
  a-only: ./solve.sh a {instance} 0.05
  b-only: ./solve.sh b {instance} 0.4
value: time
cutoff: 3
ok-exit: [10]
answer: ^s (.*)
check: ./check.sh {instance} {output}
schedule:
  - - algorithm: a-only
      seconds: 0.568
    - algorithm: b-only
      seconds: 2.432
