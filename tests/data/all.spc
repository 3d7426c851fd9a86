Text outside a block is skipped.
BEGIN CRO SPECIFICATIONS
! One control of each kind.
  print-level                            2
  maximum-dimension-of-schur-complement  25
  feasibility-tolerance                  2.5D-7
  refine-solution                        yes
  unsymmetric-linear-equation-solver     getr
  output-line-prefix                     "cro: "
END CRO SPECIFICATIONS
BEGIN ULS
  relative-pivot-tolerance               0.25
END ULS
