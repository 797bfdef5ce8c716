// A flock that starts on a stack of fifths wheels after a slow melody (after Sten Nygren).
l=seq([220,330,262,440,196],beat(1/8));tri(boids(16,{start:'fifths',leader:l,avoid:.004,drag:.7,contrary:0})).splay().reverb()*.3
