Field.<a> = GF(2^2, modulus=[1, 1, 1])
Ring.<t> = Field[]
result = matrix(Ring, 2, 2, [
    [(a + 1)*t^2 + a, 0],
    [1, t]
])
