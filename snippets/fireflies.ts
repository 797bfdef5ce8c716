// Twenty-four fireflies hurry each other into one flash, then scatter when the coupling turns (after Renato Mirollo and Steven Strogatz).
i=dup(24,i=>i);fireflies(1.3+i/400,sine(1/40)*.25).ring(scale(i%16+8),.6).splay().reverb()*.35
