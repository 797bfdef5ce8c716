// Three swarms of ten scatter grains of the microphone, or of a chime until it is switched on (after Tim Blackwell and Michael Young).
x=input(0,{ask:false})
t=dust(1.5)+dirac()
x=x.on?x:sum(sine(scale(noise().hold(t)*5+8)*[1,2,3.01])*perc(t,[2,1,.4]))*.45
granulate(x,{clamp:dup(18,i=>3+i)}).splay().reverb()*1.1
