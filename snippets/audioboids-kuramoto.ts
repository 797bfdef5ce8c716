// The wider the flock spreads, the harder its members' pulses are pulled into step (after Sten Nygren).
b=boids(16,{cohere:9**sine(.03)*8,drag:.2});(sine(b)*(kuramoto(gauss(dup(16,4),.5),b.spread*2)+1)**3).splay().reverb()*.05
