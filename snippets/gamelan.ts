// Four bronze voices play one melody at four speeds.
t=beat([.25,.5,1,3]);e=perc(t,[9,5,3,1]);(fm(seq([0,1,3,2,4,3,1],t).scale('pelog',[70,140,280,560]),2.41,e*e*2)*e).splay().reverb()*.45
