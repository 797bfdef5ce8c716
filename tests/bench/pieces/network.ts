// Sixteen lines, each turned down by its level and shifted up or down by its brightness.
net(16,(x,i)=>{
  const y=(x*1.05+dirac()*.2).delay((401+i*173)/sr).limit()
  return (y*(1-rms(y,1)*.2)).fshift((1000-bright(y,1))/2000)
}).mean()
