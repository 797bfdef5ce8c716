// Fifteen voices move from chord to chord and from vowel to vowel.
x=saw(pat('<a2:m9 f2:maj9 d2:m9 e2:7>/2').lag(.4)*dup(15,i=>2+wander(5)/70));v=wander(.3)*250;(x.bpf(550+v,6)+x.bpf(1300-v,9)).reverb(5)/6
