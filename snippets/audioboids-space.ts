// A flock that circles in two dimensions, pitch and pan (after Sten Nygren).
b=boids(12,{width:3,cohere:.6,avoid:.03,speed:.6});sine(b).pan(b.pan).reverb()*.08
