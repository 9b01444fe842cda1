module two
print 2;
