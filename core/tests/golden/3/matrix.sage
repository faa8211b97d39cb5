# field: ZZ
result = matrix(ZZ, 2, 3, [
    [36893488147419103232, 0, 0],
    [-1, 0, 7]
])
