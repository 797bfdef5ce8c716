// Three voices glide to the harmonics of a fundamental that nobody plays, and the mouse moves a fourth (after Sten Nygren).
s=[310,470,730]
m=sine(150*8**mouseX*2**drift(.2))
f=s+fb(y=>(snap(s+y,'harmonics',pitch(m+sum(sine(s+y))))-s).lag([.5,1.1,1.8]))
splay([...sine(f),m]).reverb()*.25
