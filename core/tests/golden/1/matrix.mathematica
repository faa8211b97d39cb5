(* field: GF(2^2) *)
(* modulus: a^2 + a + 1 *)
{{(a + 1)*t^2 + a, 0},
 {1, t}}
