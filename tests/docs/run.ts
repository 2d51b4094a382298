import './links';
import './reference';
import './examples';
