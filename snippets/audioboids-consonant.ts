// Seven boids settle into pure chords, and every eight seconds fly off to another (after Sten Nygren).
tri(boids(7,{consonance:phasor(1/8)>.2?30:0,cohere:3+jump(1/8)*2,avoid:.5,drag:2,hi:3e3})).splay().reverb()*.3
