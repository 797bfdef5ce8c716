// Eight delay lines that each retune themselves by how bright their neighbour sounds.
net(8,(x,i,y)=>(x*1.2+pink()/99).delay(1/(bright(y[(i+1)%8],.2).lag(9)*3%200+60)).bpf(200*i+200).tame().tanh(),'self').splay()*1.4
