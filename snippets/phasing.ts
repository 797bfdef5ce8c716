// Two players pluck the same figure, one slightly faster, and drift through every canon (after Steve Reich).
t=beat([3,3.03]);pluck(seq([0,4,2,7,5,4,9,2],t).scale('d3 dorian'),t,1.2).reverb(1.5,.2)*.6
