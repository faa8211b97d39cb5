Ring.<t> = QQ[]
result = matrix(Ring, 2, 2, [
    [-1/2*t^2 + 36893488147419103232/3, 0],
    [-1, t]
])
