plugins: [build/plugins/libnormpack_@NAME@.so] # relative to this file

problem:
  type: knapsack
  items: {file: items.txt, format: @NAME@} # a file that ends in .@NAME@ needs no `format`

budgets:
  - {norm: sum, limit: 16}
